"""From the records of a public study to a config and a sample sheet, with every guess marked."""
