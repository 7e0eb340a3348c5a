"""The impact and cost-effectiveness of rotavirus vaccination."""
