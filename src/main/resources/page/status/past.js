/** The time slider. It turns the cards and the map back to an earlier step; the headline always speaks of the present. */
const Past = (() => {
  const {byId} = Dom;
  const slider = byId('slider');
  let chosenUs = null;
  let times = [];

  /** Returns a zone or the scan as it was at the chosen step, or as it is. Only the latest step keeps its evidence. */
  function zone(status, now) {
    const track = [...status.history, status.scanHistory].find(each => each.zone === now.zone);
    if (chosenUs == null) return now;
    const then = track.samples.findLast(sample => sample.timeUs <= chosenUs);
    const reason = then ? {name: then.reason, state: then.state, meaning: status.reasons.find(each => each.name === then.reason).meaning}
      : {name: 'no_record', state: 'unknown', meaning: 'Nothing is on record for this time'};
    return {zone: now.zone, reason, then: true, change: then?.change, sigma: then?.sigma, detectableChange: then?.detectable, opinions: []};
  }

  /** Returns the scan's region where it is raised or suspected, at the chosen step or now. */
  function region(status) {
    const {reason, unresolved} = zone(status, status.scan.status);
    const found = chosenUs == null ? status.scan : status.regions.findLast(each => each.timeUs <= chosenUs);
    return found?.centre && (reason.state === 'anomalous' || reason.name === 'unconfirmed_change' || unresolved) ? found : null;
  }

  function render(status) {
    times = (status.history[0]?.samples ?? []).map(sample => sample.timeUs);
    byId('past').hidden = times.length < 2;
    slider.max = times.length - 1;
    slider.value = chosenUs == null ? slider.max : times.findLastIndex(timeUs => timeUs <= chosenUs);
    byId('past').classList.toggle('unknown', chosenUs != null);
    byId('past-label').textContent = chosenUs == null ? 'Latest step. Slide to go back' : `As it was at ${Format.time(chosenUs)}, not the present`;
  }

  function onChange(redraw) {
    slider.addEventListener('input', () => {
      chosenUs = slider.value === slider.max ? null : times[slider.value];
      redraw();
    });
  }

  return {zone, region, render, onChange, timeUs: () => chosenUs};
})();
