"""Makes a wizard out of a guide."""

from app.dialogs.base import paragraph
from app.widgets.spans import Line
from app.wizards.bench_step import BenchStep
from app.wizards.form import Form
from app.wizards.frame import Step, Wizard
from app.wizards.guide import Guide, Order
from app.wizards.prose import GAP, explanation, points
from app.wizards.questions import Answers
from app.wizards.steps import FarEnd, Reading
from modem.engine import Engine
from modem.settings.model import Settings

_WIDEST_COMMAND = 28
_SLASH = "A value before a slash is for the HF radio, and one after it for VHF."


def mode_wizard(engine: Engine, title: str, kind: type[Guide]) -> Wizard:
    guide = kind(
        Settings(engine.settings.in_force),
        has_serial_port=engine.status.dte is not None,
        practising=engine.status.practice,
    )
    form = Form("Settings", guide.questions())

    def answers() -> Answers:
        return form.marks.answers

    steps: list[Step] = [
        Reading("About", lambda: explanation(guide.about, guide.diagram)),
        form,
        Reading("Pitfalls", lambda: _pitfalls(guide, answers())),
        Reading("Commands", lambda: _commands(guide.commands(answers()))),
    ]
    if "far_call" in answers():
        steps.append(
            FarEnd(
                lambda: guide.far_script(answers()),
                lambda: f"{guide.name}-{answers()['far_call'].lower()}.txt",
            )
        )
    bench = BenchStep(guide, answers)
    end = Reading("", lambda: _farewell(title, guide, answers(), bench.modes[guide.port]), "Close")
    return Wizard(f"{title} wizard", [*steps, bench, end])


def _pitfalls(guide: Guide, answers: Answers) -> list[Line]:
    traps = (trap.partition(": ")[::2] for trap in guide.traps(answers))
    return [*paragraph("What most often goes wrong:"), GAP, *points(traps, "warning")]


def _commands(orders: list[Order]) -> list[Line]:
    width = min(max(len(order.line) for order in orders), _WIDEST_COMMAND)
    return [
        *paragraph("Finishing will run these. You can also type them yourself."),
        *(paragraph(_SLASH, "muted") if any("/" in order.line for order in orders) else ()),
        GAP,
        *(
            [("cmd:", "muted"), (f"{line:{width}}  ", "bold"), (purpose, "muted")]
            for line, purpose in orders
        ),
    ]


def _farewell(title: str, guide: Guide, answers: Answers, running: str) -> list[Line]:
    lines: list[Line] = [[(f"✓ {title} is running.", "success bold")], GAP]
    if not guide.name.endswith(running):
        words = f"The settings are saved, but {title} did not start. {guide.if_not_started}"
        lines = [[(words.strip(), "warning bold")], GAP]
    lines += points(guide.farewell(answers), "primary")
    radio = f"{guide.port.name} radio"
    if guide.practising:
        note = "Practice", "You are on the practice band, so nothing goes to a real radio."
    elif guide.settings.audio[guide.port] in ("", "none"):
        note = "No sound card", f"The {radio} has none yet. Press F2, and choose “Set up a radio”."
    else:
        return lines
    return [*lines, GAP, *points([note], "warning")]
