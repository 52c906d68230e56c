"""Where the units behave differently. Code asks `settings.behaviour`, never for the unit."""

from typing import NamedTuple

CHOSEN_BY = "personality"  # the parameter that picks the behaviour and the defaults


class Behaviour(NamedTuple):
    """The defaults are the KAM's."""

    changes_need_perm: bool = True
    maxusers_picks_modem: bool = False  # two ports are two modems, both on the VHF radio
    parity_is_framing: bool = False  # left to the UART, not put in the eighth bit by us
    # The link and the channel
    retry_zero_is_endless: bool = False
    kiss_always_persists: bool = False
    persistence_replaces_dwait: bool = False  # or comes on top of it
    dfrom_overrules_digipeat: bool = False
    cfrom_overrules_conok: bool = False  # for the operator and the mailbox alike
    squelch_holds_channel: bool = False  # with SQUELCH ON
    custom_can_require_carrier: bool = False
    beacon_follows_unproto: bool = False
    id_needs_hid: bool = False
    id_says_digipeater: bool = False  # or lists each call with its role
    # The monitor
    monitor_has_levels: bool = False
    monitor_hides_long_frames: bool = False
    monitor_shows_mailbox: bool = False  # with PBMON ON
    protocol_filter_command: str = "PID"
    # The mailbox
    mailbox_greeting: str = "WELCOME TO {call} PERSONAL BULLETIN BOARD"
    mailbox_prompt: str = "ENTER COMMAND: Bye, Kill #, List, Read #, Send(callsign)\r>"
    mailbox_invitation: str = "ENTER MESSAGE - END WITH CTRL-Z OR /EX"
    sender_may_read_mail: bool = False
    unaddressed_mail_is_ours: bool = False
    ctrl_z_ends_any_line: bool = False
    # The keyboard modes
    slowest_character_wpm: int = 0  # slower Morse only spaces its characters out
    amtor_shortens_usual_line: bool = False
    navtex_dated_without_mstamp: bool = False


BEHAVIOURS = {
    "KAM": Behaviour(),
    "KWM": Behaviour(changes_need_perm=False, maxusers_picks_modem=True),
    "PK232": Behaviour(
        changes_need_perm=False,
        parity_is_framing=True,
        retry_zero_is_endless=True,
        kiss_always_persists=True,
        persistence_replaces_dwait=True,
        dfrom_overrules_digipeat=True,
        cfrom_overrules_conok=True,
        squelch_holds_channel=True,
        custom_can_require_carrier=True,
        beacon_follows_unproto=True,
        id_needs_hid=True,
        id_says_digipeater=True,
        monitor_has_levels=True,
        monitor_hides_long_frames=True,
        monitor_shows_mailbox=True,
        protocol_filter_command="MPROTO",
        mailbox_greeting="{call} MAILDROP",
        mailbox_prompt="{free} free (B,K,L,R,S) >",
        mailbox_invitation="{mdprompt}",
        sender_may_read_mail=True,
        unaddressed_mail_is_ours=True,
        ctrl_z_ends_any_line=True,
        slowest_character_wpm=15,
        amtor_shortens_usual_line=True,
        navtex_dated_without_mstamp=True,
    ),
}
