"""Settings for every test, the notebooks and doctests included."""

import os

# The notebooks' kernels inherit this, and `explore` then draws both ends of every slider.
os.environ["RELIAB_COURSE_MODE"] = "test"
