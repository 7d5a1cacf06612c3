/** The usual suspects: what can imitate a change in attenuation, and whether it has changed too. */
const Suspects = (() => {
  const {el} = Dom;
  const {digits, percent} = Format;

  /** A suspect is flagged when it has moved by three standard errors, and by enough to matter. */
  const moved = (indicator, least) => Math.abs(indicator.change) > Math.max(least, 3 * (indicator.sigma ?? 0));
  const fromTo = (indicator, unit) => `${digits(indicator.baseline, 2)} → ${digits(indicator.current, 2)}${unit}`;

  function median(values) {
    const sorted = values.filter(value => value != null).sort((a, b) => a - b);
    return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
  }

  /** Returns tiles of {name, value, flagged, risk}; the value is null where there is none yet. */
  function tiles(status) {
    const all = (quantity, field) => status.indicators.filter(each => each.quantity === quantity && each[field] != null);
    const network = (quantity, field, judge) => all(quantity, field).map(judge)[0];
    const perStation = (quantity, least, describe) => {
      const stations = all(quantity, 'change');
      const changed = stations.filter(each => moved(each, least));
      const typical = field => median(stations.map(each => each[field]));
      const flagged = changed.length > stations.length / 4;
      return stations.length > 0 && [describe(typical) + (flagged ? `, moved at ${changed.length} of ${stations.length}` : ''), flagged];
    };
    const inState = test => status.stations.filter(station => test(station.reason)).map(station => station.station);
    const everHeard = id => status.tallies.some(tally => tally.station === id);
    const [suspect, silent] = [inState(reason => reason.state === 'suspect'), inState(reason => reason.name === 'silent').filter(everHeard)];
    const faults = [suspect.length && `${suspect.join(', ')} suspect`, silent.length && `${silent.length} silent`].filter(Boolean);
    const disagreements = [...all('ratio_disagreement_s', 'current'), ...all('waveform_disagreement_s', 'current')];
    const apartS = Math.max(...disagreements.map(each => each.current));
    return [
      ['hypocentres', 'New paths cross other rock', network('centroid_shift_km', 'current', each =>
        [`moved ${digits(each.current, 2)} km`, each.current > status.rules.sourceRadiusKm])],
      ['corner frequency', 'A lower one looks like more loss', network('corner_hz', 'change', each => [fromTo(each, ' Hz'), moved(each, 0.2)])],
      ['noise', 'Tremor or wind narrows the band', perStation('noise_counts', Math.LN2, typical => percent(typical('change')))],
      ['usable band', 'Its top edge, at a typical station', perStation('band_high_hz', 4, typical =>
        `${digits(typical('baseline'), 2)} → ${digits(typical('current'), 2)} Hz`)],
      ['stations', 'A fault or a swapped sensor', status.indicators.length > 0 && [faults.join(', ') || 'none suspect or silent', faults.length > 0]],
      ['event rate', 'A swarm samples few paths', network('events_per_day', 'change', each => [fromTo(each, ' a day'), moved(each, Math.LN2)])],
      ['t* common to all paths', 'A change of source imitates it', network('common_tstar_s', 'change', each =>
        [Format.ms(each.change, each.sigma), moved(each, 0.003)])],
      ['low-frequency events', 'They are left out of t*', network('resonant_share', 'change', each =>
        [`${Math.round(100 * each.baseline)}% → ${Math.round(100 * each.current)}%`, moved(each, 0.15)])],
      ['other t* estimators', 'A test of the source model', disagreements.length > 0 && [`${digits(1000 * apartS, 2)} ms from the fit`, disagreements.some(each => each.change > 0 && moved(each, 0.01))]],
      ['Qp/Qs', 'Melt raises it; gas lowers it', network('qp_over_qs', 'change', each => [`${Format.fixed(each.baseline, 2)} → ${Format.fixed(each.current, 2)}`, moved(each, 0.2)])],
    ].map(([name, risk, found]) => ({name, risk, value: found ? found[0] : null, flagged: found && found[1]}));
  }

  function render(status) {
    const all = tiles(status);
    const capital = name => name.replace(/^(?!t\*)./, letter => letter.toUpperCase());
    Dom.fill(Dom.byId('suspects'), all.some(tile => tile.value)
      ? all.map(tile => el(tile.flagged ? 'div.card.flagged' : 'div.card',
        el('h4', capital(tile.name)), el('b', (tile.flagged ? '! ' : '') + (tile.value ?? 'no data')), el('span.soft', tile.risk)))
      : el('p.card.soft', status.silent ? 'Not known while no fresh data arrive.' : 'Nothing to compare until there are events after the baseline period.'));
  }

  return {render, flagged: status => tiles(status).filter(tile => tile.flagged).map(tile => tile.name)};
})();
