"""Makes a wizard out of a guide."""

from app.dialogs.base import paragraph
from app.widgets.spans import Line
from app.wizards.bench_step import BenchStep
from app.wizards.form import Form
from app.wizards.frame import Step, Wizard
from app.wizards.guide import Guide, Order
from app.wizards.guides.serial import SerialGuide
from app.wizards.link_step import link_steps
from app.wizards.prose import GAP, command_list, explanation, points
from app.wizards.questions import Answers
from app.wizards.radio_offer import Closing, Opening
from app.wizards.serial_steps import LinkForm
from app.wizards.steps import FarEnd, Reading
from modem.engine import Engine
from modem.settings.model import Settings

_SLASH = "A value before a slash is for the HF radio, and one after it for VHF."


def mode_wizard(engine: Engine, title: str, kind: type[Guide], speaks: str = "") -> Wizard:
    guide = kind(Settings(engine.settings.in_force), practising=engine.status.practice)
    bench = BenchStep(guide, lambda: answers())
    if isinstance(guide, SerialGuide):
        guide.speaks = speaks or guide.speaks
        link = LinkForm(engine, guide)
        forms: list[Form] = [link.device, link]
        bench.afterwards = link.device.keep
    else:
        forms = [Form("Settings", guide.questions())]

    def answers() -> Answers:
        return forms[-1].marks.answers

    steps: list[Step] = [
        Opening(explanation(guide.about, guide.diagram), guide),
        *forms,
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
    end = Closing(
        lambda: _farewell(title, guide, answers(), bench.modes[guide.port]),
        needs_radio=not (guide.has_radio or guide.practising),
    )
    return Wizard(f"{title} wizard", [*steps, bench, *link_steps(guide, answers), end])


def _pitfalls(guide: Guide, answers: Answers) -> list[Line]:
    outrun = guide.outrun(answers) if isinstance(guide, SerialGuide) else ""
    traps = (trap.partition(": ")[::2] for trap in (outrun, *guide.traps(answers)) if trap)
    return [*paragraph("What most often goes wrong:"), GAP, *points(traps, "warning")]


def _commands(orders: list[Order]) -> list[Line]:
    return [
        *paragraph("Finishing will run these. You can also type them yourself."),
        *(paragraph(_SLASH, "muted") if any("/" in order.line for order in orders) else ()),
        GAP,
        *command_list(orders),
    ]


def _farewell(title: str, guide: Guide, answers: Answers, running: str) -> list[Line]:
    lines: list[Line] = [[(f"✓ {title} is running.", "success bold")], GAP]
    if not guide.name.endswith(running):
        words = f"The settings are saved, but {title} did not start. {guide.if_not_started}"
        lines = [[(words.strip(), "warning bold")], GAP]
    lines += points(guide.farewell(answers), "primary")
    if guide.practising:
        note = "Practice", "You are on the practice band, so nothing goes to a real radio."
        lines += [GAP, *points([note], "warning")]
    return lines
