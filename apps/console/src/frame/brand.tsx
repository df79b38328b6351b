import mark from './mark.svg';

export function Brand() {
  return (
    <span className="brand">
      <img src={mark} alt="" width={20} height={20} />
      Killcord
    </span>
  );
}
