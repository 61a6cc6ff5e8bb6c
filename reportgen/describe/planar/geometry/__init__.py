"""Where each point lies, and the lengths and angles in the user's symbols."""
