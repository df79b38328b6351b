/** Reminders for the rules that triggers name. The sentence beside a rule always says what it did. */
const RULE_NAMES: Readonly<Record<string, string>> = {
  S2: 'A Session Order belongs to its connection',
  S3: 'Connection lost',
  S4: 'Logout or gateway shutdown',
  S5: 'Component cut off',
  S6: 'Component fault',
  S7: 'What a component holds',
  S8: 'Exception to a trigger',
  S8a: 'Exception: may not be cancelled now',
  S8b: 'Exception: being exposed',
  S8c: 'Exception: awaiting its Executing Participant',
  S8d: 'Exception: routed away',
  S9: 'Cancelled on return',
  S10: 'Cancelled on return, with nothing filled away',
  S11: 'Stays active after its exception',
  S12: "The venue's setting for the end of an exception",
  S13: 'A disable is no trigger',
  S14: 'Session Orders end at the close',
  S16: 'Arrived after its trigger',
  S17: 'Cancelled before queued commands',
  T2: 'Participant Trade Prevention',
};

export function Rule({ id }: { id: string }) {
  return (
    <span className="rule" title={RULE_NAMES[id]}>
      {id}
    </span>
  );
}
