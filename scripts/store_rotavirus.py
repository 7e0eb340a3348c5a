"""Save the rotavirus model's fits to Germany and Bangladesh, which need downloads."""

from epibook.publish.record import write_json
from epibook.rotavirus import fits

if __name__ == "__main__":
    write_json(fits.STORED, fits.to_store())
