"""Working a wizard by keyboard."""

import asyncio

from app.dialogs.base import Choices
from app.wizards.frame import Wizard
from app.wizards.registry import MODE_WIZARDS, entry

_PATIENCE_SECONDS = 200  # the first bench test compiles


async def shows(operator, *phrases):
    """Wait, in real time, for work on other threads to put one of these on the screen."""
    deadline = asyncio.get_running_loop().time() + _PATIENCE_SECONDS
    while not any(phrase in operator.text() for phrase in phrases):
        assert asyncio.get_running_loop().time() < deadline, operator.text()
        await asyncio.sleep(0.05)


async def open_from_menu(operator, name):
    await operator.press("f2")
    aims = [aim for aim, wizards in MODE_WIZARDS.items() if entry(name) in wizards]
    for value in (*aims, name):
        values = [item.value for item in operator.app.screen.query_one(Choices).items]
        await operator.type(["down"] * values.index(value))
        await operator.press("enter")


def step(operator):
    """The title of the step in view; None if no wizard is open."""
    screen = operator.app.screen
    return screen.step.title if isinstance(screen, Wizard) else None


async def go_to(operator, title):
    for _ in range(9):
        if step(operator) == title:
            return
        await operator.press("pagedown")
    raise AssertionError(operator.text())


async def apply(operator):
    """From the last page that can be cancelled to the farewell, without a link test."""
    await operator.press("enter")
    await shows(operator, "real link", "is running", "did not start")
    if "real link" in operator.text():
        await operator.press("enter")


async def answer(operator, label, text):
    for _ in range(12):
        if f"▸ {label}" in operator.text():
            await operator.type(text)
            return
        await operator.press("down")
    raise AssertionError(operator.text())
