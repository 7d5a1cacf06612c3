/** One path's waveform with its pick and windows, and its signal, noise and fitted spectra. */
const Traces = (() => {
  const {colour, axis, line} = Charts;
  const heading = text => ({text, left: 44, textStyle: {fontSize: 13, color: colour('ink')}});

  function waveform(node, path, originUs) {
    const {view} = path;
    const after = timeUs => (timeUs - originUs) / 1e6;
    const samples = Int8Array.from(atob(view.samples), byte => byte.charCodeAt(0));
    const points = Array.from(samples, (sample, i) => [after(view.startUs) + i / view.rateHz, sample]);
    const window = (startUs, label, fill) => ({from: after(startUs), to: after(startUs) + view.windowS, label, fill});
    const pick = {
      silent: true, symbol: 'none', data: [{xAxis: after(view.pickUs)}], precision: 4,
      lineStyle: {color: colour('anomalous'), type: 'solid', width: 1.5},
      label: {formatter: path.phase + ' pick', color: colour('anomalous'), position: 'insideStartTop', textBorderWidth: 0},
    };
    Charts.draw(node, () => ({
      title: heading(`${path.channel} ${path.phase}`),
      grid: {left: 44, right: 14, top: 40, bottom: 38},
      xAxis: axis('s after the origin', {min: 'dataMin', max: 'dataMax', axisLabel: {showMinLabel: false, showMaxLabel: false}}),
      yAxis: axis('high-passed, scaled', {min: -150, max: 150, axisLabel: {show: false}, splitLine: {show: false}, nameGap: 10}),
      series: [
        {...line('', points, colour('ink'), {width: 1}), markLine: pick},
        Charts.ranges([window(view.noiseStartUs, 'noise', colour('soft')), window(view.signalStartUs, 'signal', colour('normal'))]),
      ],
    }));
  }

  function spectra(node, path) {
    const {fit} = path;
    const decades = logs => logs.map((log, hz) => [hz, log == null ? null : log / Math.LN10]).slice(1);
    const inBand = ([hz]) => !fit || (hz >= fit.lowHz && hz <= fit.highHz);
    const curves = () => [
      line('signal', decades(path.spectra.signal), colour('normal'), {width: 2}),
      line('noise', decades(path.spectra.noise), colour('soft'), {type: 'dotted'}),
      line('fit', decades(path.spectra.fitted).filter(inBand), colour('anomalous'), {type: 'dashed', width: 2}),
    ];
    const result = fit
      ? `t* ${Format.ms(fit.tstarS, fit.sigmaS, false)}, fc ${Format.digits(fit.cornerHz, 2)} Hz, over ${fit.lowHz}–${fit.highHz} Hz`
      : 'Rejected: ' + Format.words(path.outcome);
    Charts.draw(node, () => ({
      title: heading(result),
      legend: {...Charts.legend({signal: 'solid', noise: 'dotted', fit: 'dashed'}), top: 20, right: 10},
      grid: {left: 52, right: 14, top: 40, bottom: 38},
      xAxis: axis('Hz', {min: 0}),
      yAxis: axis(`log₁₀ velocity amplitude, ${path.calibrated ? 'm' : 'count s'}`, {scale: true, nameGap: 38}),
      tooltip: Charts.tooltip(items => [`${items[0].value[0]} Hz`, ...items.map(item => `${item.seriesName} ${Format.fixed(item.value[1], 2)}`)], 'axis'),
      series: [...curves(), Charts.ranges(fit ? [{from: fit.lowHz, to: fit.highHz, fill: colour('normal')}] : [], {opacity: 0.1})],
    }));
  }

  return {waveform, spectra};
})();
