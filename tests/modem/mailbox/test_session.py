from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from modem.codes.callsign import Call
from modem.errors import AllmodeError
from modem.mailbox.box import Mailbox
from modem.mailbox.session import MOST_BACKLOG_BYTES, Session
from modem.modes.context import run_at_once
from modem.settings.model import Settings
from modem.station import Station

PROMPT = "ENTER COMMAND: Bye, Kill #, List, Read #, Send(callsign)\r>\r"
INVITATION = "ENTER MESSAGE - END WITH CTRL-Z OR /EX\r"


def site_with(path=None, **parameters):
    settings = Settings()
    for name, value in {"mycall": "WA5RGU", "mypbbs": "LAW-1", "pbbs": 5, **parameters}.items():
        settings.set_text(name, str(value))
    context = Station(settings, mailbox=Mailbox(path)).context
    context.clock.set_daytime(datetime(1987, 1, 15, 13, 38, 14))
    return context


class Visitor:
    def __init__(self, context, call):
        if context.mailbox.session:
            context.mailbox.session.close()
        self.said = bytearray()
        self.session = Session(context, call and Call.parse(call), self.said.extend)
        self.greeting = self.types("")

    def types(self, text):
        self.session.feed(text.encode("latin-1"))
        answer = self.said.decode("latin-1")
        self.said.clear()
        return answer


def test_the_manuals_dialogue():
    context = site_with()
    bud = Visitor(context, "N0APJ")
    assert bud.greeting == "[ALLMODE-1-HM$]\rWELCOME TO WA5RGU PERSONAL BULLETIN BOARD\r" + PROMPT
    assert bud.types("L\r") == "5000 BYTES AVAILABLE\rNEXT MESSAGE NUMBER 1\r" + PROMPT
    context.mailbox.add(context, "N0APJ", "Hello Bud. How do you like the PBBS?")
    heading = "MSG#1 01/15/87 13:38:14 FROM LAW TO N0APJ\r"
    assert bud.types("list\r") == f"{heading}4942 BYTES AVAILABLE\rNEXT MESSAGE NUMBER 2\r{PROMPT}"
    assert bud.types("R 1\r") == f"{heading}Hello Bud. How do you like the PBBS?\r{PROMPT}"
    assert bud.types("S WA5RGU\r") == INVITATION
    assert bud.types("Very much.\r\x1a\r") == "MESSAGE SAVED\r" + PROMPT
    assert bud.types("K 1\r") == f"{heading}MESSAGE DELETED\r{PROMPT}"
    assert bud.types("B\r") == ""
    assert bud.session.closed
    assert [(m.number, m.sender, m.text) for m in context.mailbox.messages] == [
        (2, "N0APJ", "Very much.")
    ]


def test_dayusa_off_puts_the_day_first():
    context = site_with(dayusa="OFF")
    assert "MSG#1 15/01/87" in Visitor(context, "ANN").types("S ALL\r/EX\rL\r")


@pytest.mark.parametrize(
    ("call", "to", "reads", "kills"),
    [
        ("ANN", "BOB", False, True),
        ("BOB-7", "BOB", True, True),
        ("CAT", "BOB", False, False),
        ("CAT", "ALL", True, False),
        ("ALL", "ALL", True, False),
        ("WA5RGU-2", "BOB", True, True),
        (None, "BOB", True, True),
    ],
)
def test_who_may_read_and_kill(call, to, reads, kills):
    context = site_with()
    Visitor(context, "ANN").types(f"S {to}\rsecret\r/EX\r")
    visitor = Visitor(context, call)
    assert ("MSG#1" in visitor.types("L\r")) == reads
    assert ("secret" in visitor.types("R 1\r")) == reads
    assert ("MESSAGE DELETED" in visitor.types("K1\r")) == kills == (not context.mailbox.messages)


def test_the_unread_flag_falls_only_for_the_addressee():
    context = site_with()
    Visitor(context, "ANN").types("S LAW\ra\r/EX\rS BOB\rb\r/EX\r")
    assert context.mailbox.unread(context.settings) == 1
    Visitor(context, None).types("R 1\rR 2\r")
    assert [message.read for message in context.mailbox.messages] == [True, False]
    assert context.mailbox.unread(context.settings) == 0


@pytest.mark.parametrize("verb", ["S", "SB", "SP", "ST"])
@pytest.mark.parametrize("rest", ["", " < W0XI", " @ K0BBS.#NE.KS.USA < W0XI $12_K0BBS"])
def test_forwarded_mail(verb, rest):
    context = site_with()
    bbs = Visitor(context, "K0BBS-1")
    assert bbs.types("[RLI-9.7-H$]\r") == PROMPT
    assert bbs.types(f"{verb} WA5RGU{rest}\r") == "OK - " + INVITATION
    assert bbs.types("Title\rR:870115 @K0BBS\r\rText\r\x1a\r").startswith("MESSAGE SAVED")
    bbs.types("F>\r")
    (message,) = context.mailbox.messages
    assert (message.sender, message.kind) == ("W0XI" if rest else "K0BBS", verb[1:])
    assert (message.title, bbs.session.closed) == ("Title", True)


def test_a_title_is_listed_under_the_heading_and_read_as_before():
    context = site_with()
    Visitor(context, "K0BBS").types("SP ANN < BOB\rNet tonight\rAt eight\r/EX\r")
    ann, heading = Visitor(context, "ANN"), "MSG#1 01/15/87 13:38:14 FROM BOB TO ANN\r"
    assert ann.types("L\r").startswith(f"{heading}  SUBJECT: Net tonight\r4958 BYTES")
    assert ann.types("R 1\r") == f"{heading}Net tonight\rAt eight\r{PROMPT}"


@pytest.mark.parametrize(
    ("ptext", "line"), [("Hello", "Hello"), ("Go on >", "Go on"), ("[A-1-F$]", " [A-1-F$]")]
)
def test_ptext_follows_the_identifier_and_passes_for_no_other_line(ptext, line):
    assert Visitor(site_with(ptext=ptext), "ANN").greeting.split("\r")[1] == line


def test_a_full_mailbox_refuses_aloud_and_does_not_obey_the_rest():
    context = site_with(pbbs=1)
    ann = Visitor(context, "ANN")
    ann.types("S ANN\rkeep\r/EX\rS ANN\r")
    assert ann.types("x" * 1000 + "\rK 1\r") == "MAILBOX FULL - MESSAGE NOT SAVED\r"
    assert ann.types("/EX\r") == "MAILBOX FULL - MESSAGE NOT SAVED\r" + PROMPT
    assert [message.text for message in context.mailbox.messages] == ["keep"]


def test_a_forwarding_bbs_gets_no_prompt_that_it_could_take_for_a_receipt():
    bbs = Visitor(site_with(pbbs=1), "K0BBS")
    answer = bbs.types("SP ANN < BOB\r" + "text\r" * 300 + "\x1a\r")
    assert answer == INVITATION + "MAILBOX FULL - MESSAGE NOT SAVED - DISCONNECTING\r"


@pytest.mark.parametrize(
    ("start", "endless", "refusal"),
    [
        ("", "x", "TOO MANY ERRORS"),
        ("", "what\r", "TOO MANY ERRORS"),
        ("", "\r", "TOO MANY ERRORS"),
        ("S ALL\r", "x", "TOO MUCH INPUT"),
        ("S ALL\r", "line\r", "TOO MUCH INPUT"),
    ],
)
def test_endless_input_meets_a_limit(start, endless, refusal):
    context = site_with()
    ann = Visitor(context, "ANN")
    answer = ann.types(start) + "".join(ann.types(endless * 100) for _ in range(200))
    assert answer.endswith(f"{refusal} - DISCONNECTING\r")
    assert (context.mailbox.messages, context.mailbox.session) == ((), None)


def test_saved_is_said_only_once_the_disk_has_answered(tmp_path):
    context, jobs = site_with(tmp_path / "mail.db"), []
    context.run_job = lambda *job: jobs.append(job)
    ann = Visitor(context, "ANN")
    assert ann.types("S ANN\rtext\r/EX\rL\r") == INVITATION
    run_at_once(*jobs.pop())
    assert ann.types("").startswith(f"MESSAGE SAVED\r{PROMPT}MSG#1")
    assert "TOO MUCH INPUT" in ann.types("K 1\r" + "x" * (MOST_BACKLOG_BYTES + 1))


def test_a_failed_write_is_not_called_saved(tmp_path):
    context = site_with(tmp_path / "folder" / "mail.db")
    (tmp_path / "folder").write_text("in the way")
    assert "DISK ERROR - MESSAGE NOT SAVED" in Visitor(context, "ANN").types("S ALL\rtext\r/EX\r")
    assert context.mailbox.free_bytes(context.settings) == 5000


def test_the_maildrop():
    context = site_with(personality="PK232", mdprompt="Go on", pbbs=8)
    ann = Visitor(context, "ANN")
    assert ann.greeting.endswith("8000 free (B,K,L,R,S) >\r")
    assert ann.types("S BOB\r").startswith("NO 3RD PARTY MAIL")
    assert ann.types("S\r") == "Go on\r"
    assert ann.types("for the owner\x1a\r").startswith("MESSAGE SAVED")
    assert "TO LAW\rfor the owner\r" in ann.types("R 1\r")
    assert Visitor(context, None).types("S BOB\r") == "Go on\r"
    context.settings.thirdparty = True
    assert Visitor(context, "ANN").types("S BOB\r") == "Go on\r"


def test_one_visitor_at_a_time():
    context = site_with()
    Visitor(context, "ANN")
    with pytest.raises(AllmodeError, match="PBBS BUSY"):
        Session(context, None, [].append)


fragments = st.sampled_from(
    ["S ALL\r", "S CAT\r", "/EX\r", "\x1a\r", "R 1\r", "K 1\r", "K 2\r", "L\r", "\r\n", "x" * 300]
) | st.text(st.characters(max_codepoint=255), max_size=8)


@given(st.lists(fragments, max_size=25), st.integers(1, 40), st.sampled_from(["KAM", "PK232"]))
def test_no_input_reaches_anothers_mail_however_it_is_cut(pieces, size, personality):
    text, answers = "".join(pieces), []
    for step in (size, len(text) + 1):
        context = site_with(personality=personality, pbbs=1)
        context.mailbox.add(context, "BOB", "a secret")
        cat = Visitor(context, "CAT")
        answers.append("".join(cat.types(text[n : n + step]) for n in range(0, len(text), step)))
        assert context.mailbox.get(1).text == "a secret"
        assert sum(message.size for message in context.mailbox.messages) <= 1000
    assert answers[0] == answers[1]
    assert "a secret" not in answers[0]
