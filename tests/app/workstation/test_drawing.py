"""What is spared in drawing makes no difference to the picture."""

from textual.widget import Widget

from app.snapshot import Snapshot
from app.widgets.frame import Frame
from app.widgets.painted import Painted
from tests.support.screen import operating


def assert_nothing_is_stale(op):
    for widget in (*op.app.query(Painted), *op.app.query(Frame)):
        if (whole := widget.region.size.region).area:
            kept = widget.render_lines(whole)
            widget._styles_cache.clear()
            assert kept == Widget.render_lines(widget, whole), widget


async def test_kept_lines_follow_the_focus_the_theme_and_the_size(tmp_path):
    async with operating(tmp_path) as op:
        await op.watch(1)
        assert_nothing_is_stale(op)
        await op.press("f4")
        assert_nothing_is_stale(op)
        other = next(name for name in op.app.palettes if name != op.app.theme)
        await op.station(lambda station: station.settings.set("theme", other))
        await op.settle()
        assert op.app.theme == other
        assert_nothing_is_stale(op)
        await op.pilot.resize_terminal(100, 30)
        await op.settle()
        assert_nothing_is_stale(op)


async def test_tuning_is_measured_less_often_unless_somebody_is_tuning(tmp_path):
    async def readings():
        seen.clear()
        while len(seen) < 8:
            await op.settle()
        return sum(snapshot.reading is not None for snapshot in seen[-6:])

    seen = []
    async with operating(tmp_path) as op:
        op.app.bridge.subscribe(Snapshot, seen.append)
        assert await readings() == 3
        assert {snapshot.tuned for snapshot in seen} == {op.app.tuning.port}
        await op.press("f4")
        assert await readings() == 6
        await op.do("enlarge the tabs")
        assert await readings() == 0
