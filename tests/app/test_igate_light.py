from tests.support.aprs_is import AprsIs
from tests.support.process import wait_until
from tests.support.screen import operating


async def test_the_top_line_follows_the_link(tmp_path):
    with AprsIs() as server:
        async with operating(tmp_path, practice=False) as operator:

            async def top_line():
                server.poll()
                await operator.wait(0.1)
                return operator.text().splitlines()[0]

            await operator.station(lambda station: station.settings.set("igate", "RECEIVE"))
            assert "IGATE?" in await top_line()
            for name, text in (("igserver", server.address), ("igpass", "1")):
                await operator.station(lambda it, n=name, t=text: it.settings.set_text(n, t))
            await top_line()
            wait_until(lambda: server.poll() or server.link)
            await operator.until(lambda: server.poll() or operator.engine.status.igate.online)
            assert "IGATE " in (line := await top_line()) and "1200" in line
            server.hang_up()
            await operator.sees("has hung up")
            assert "IGATE?" in await top_line()
