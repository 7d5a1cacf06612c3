/** What the reader has chosen, kept in the address so that an alert or a colleague can link to it. */
const Route = (() => {
  const read = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

  /** Returns the address of a choice: any of zone, event, station and phase, and the id of what to scroll to. */
  const to = choice => '#' + new URLSearchParams(Object.entries(choice).filter(([, value]) => value != null));

  return {read, to, link: (choice, ...text) => Dom.el('a', {href: to(choice)}, text)};
})();
