"""Adds a draft of each kind in today's format, from made-up pictures. Run it when that is new."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).absolute().parent
sys.path[:0] = [str(HERE.parent), str(HERE.parent.parent)]

if __name__ == "__main__":
    import test_drafts as jobs

    from patchmend._editor.drafts.archive import FORMAT

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["XDG_STATE_HOME"] = folder
        jobs.inputs()
        shutil.copy("in/0.png", "photo.png")
        shutil.copy("a.mkv", HERE)
        for kind, (name, work) in zip(
            ("picture", "folder", "clip"), jobs.JOBS.items(), strict=True
        ):
            with jobs.served(name) as server:
                work(client := jobs.Client(server))
                shown, fills, *_ = jobs.all_of(client)
                target = HERE / f"{FORMAT}-{kind}.patchmend"
                # The paths in it lead nowhere, on any machine.
                places = {"folder": {"folder": "gone/in"}, "clip": {"clip": "gone/a.mkv"}}.get(
                    kind, {}
                )
                target.write_bytes(
                    jobs.rewritten(jobs.kept(server), lambda it, new=places: it.update(new))
                )
            about = {"fills": fills, "sums": [sum(it) for it in shown]}
            target.with_suffix(".json").write_text(json.dumps(about) + "\n")
