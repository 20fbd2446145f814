/** How long something plays: minutes and seconds, with hours if there are any. */
export function formatLength(exactSeconds: number): string {
  const seconds = Math.round(exactSeconds);
  const two = (number: number): string => String(number).padStart(2, '0');
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds % 60)}`;
}
