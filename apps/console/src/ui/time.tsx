/** UTC, as the API and the exports have it. The date is left out when it is today's. */
export function Time({ at, dated }: { at: string; dated?: boolean }) {
  const date = at.slice(0, 10);
  const today = date === new Date().toISOString().slice(0, 10);
  return (
    <time dateTime={at} title={at}>
      {(dated || !today) && `${date} `}
      {at.slice(11, 23)}
      {dated && ' UTC'}
    </time>
  );
}
