"""A pickle names each class by its module. These names keep every release's pickles loading."""

import sys

from ._engine import job
from ._graphcut import flows, labelling

sys.modules.update(
    {
        "patchmend._job": job,
        "patchmend._solvers": sys.modules["patchmend._graphcut"],
        "patchmend._solvers.flows": flows,
        "patchmend._solvers.labelling": labelling,
    }
)
