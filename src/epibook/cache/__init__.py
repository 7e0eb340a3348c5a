"""What is kept between runs, under a checksum of all that it rests on."""
