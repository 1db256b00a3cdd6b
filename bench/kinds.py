"""`auto` beside its best peer on every kind of hole: the table of quality, and their speeds."""

import report
from cases import KINDS, THIN
from compare import summarise

HEAD = (
    "hole | cases | PyPatchMatch's distance | `auto`'s over it | `fast`'s | `best`'s"
    " | dB gained | detail | stutter | inkblot | unbroken | FSR fast: distance over it, dB gained"
)
NAMES = ["pypatchmatch", "auto:quality=fast", "auto:quality=best", "auto"]

if __name__ == "__main__":
    parser = report.parser(__doc__, scoring=True)
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    args = parser.parse_args()
    for kind in args.kinds:
        names = [NAMES[0], *["fsr-fast"] * (kind in THIN), *NAMES[1:]]
        found = summarise(names, args.folder, kind, args.seeds, args.every, args.sheets)
        far, gained = found.distance / found.distance[0], found.psnr - found.psnr[0]
        quality = [
            f"`{kind}`",
            found.count,
            f"{found.distance[0]:.3f}",
            *(f"{far[i]:.2f}" for i in (-1, -3, -2)),
            f"{gained[-1]:+.1f}",
            f"{found.detail[-1]:.2f}",
            f"{found.stutter[-1]:+.2f}",
            f"{found.inkblot[-1]:+.2f}",
            f"{found.unbroken[-1]:.2f} ({found.unbroken[0]:.2f})" if kind == "edge" else "",
            f"{far[1]:.2f}, {gained[1]:+.1f}" if kind in THIN else "",
        ]
        report.table("quality", HEAD, [quality], args.docs, keep_others=True)
        fast, best, default = map(report.times, found.speed[-3:])
        speeds = f"{default} PyPatchMatch's speed; `fast` {fast}, `best` {best}"
        if kind in THIN:
            speeds += f". {report.times(found.speed[-1] / found.speed[1])} FSR fast's speed"
        report.speeds([(f"`{kind}`", f"{found.seconds[-1]:.3f}", speeds)], args.docs)
