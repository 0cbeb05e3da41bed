"""From a structure to checked members: design members, lengths, combinations and demands."""
