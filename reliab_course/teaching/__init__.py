"""What the notebooks and the book are made with: sliders, exercises and the answer key."""
