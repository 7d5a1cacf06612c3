/** The charts that show how the background and the damping were chosen. */
const Fit = (() => {
  const GRID = {left: 56, right: 18, top: 14, bottom: 42};

  /** Returns an axis of logarithms that is labelled with the numbers themselves, for it may span less than a decade. */
  const logAxis = (name, more) => Charts.axis(name, {scale: true, axisLabel: {formatter: log => Format.digits(10 ** log, 2)}, ...more});

  const chosen = (point, text, position) => ({
    type: 'scatter', silent: true, z: 5, data: [point], symbolSize: 11, itemStyle: {color: Charts.colour('anomalous'), opacity: 1},
    label: {show: true, formatter: () => text, position, color: Charts.colour('ink')},
  });

  function curve(node, {knots}, dampingS) {
    const points = knots.map(knot => [Math.log10(1000 * knot.residualS), Math.log10(knot.norm)]);
    const step = Math.log(knots[1].dampingS / knots[0].dampingS);
    const position = Math.log(dampingS / knots[0].dampingS) / step + 1e-6;
    const [before, after] = [points[Math.floor(position)], points[Math.ceil(position)]];
    const used = before?.map((log, axis) => log + position % 1 * ((after ?? before)[axis] - log));
    Charts.draw(node, () => ({
      grid: GRID,
      xAxis: logAxis('Weighted RMS residual, ms'),
      yAxis: logAxis('Model norm', {nameGap: 42}),
      tooltip: Charts.tooltip(item => [`Damping ${Format.digits(knots[item.dataIndex].dampingS)} s`]),
      series: [
        {...Charts.line('', points, Charts.colour('normal')), showSymbol: true},
        ...(used ? [chosen(used, `damping ${Format.digits(dampingS)} s`, [10, -14])] : []),
      ],
    }));
  }

  function search(node, trials) {
    const best = trials.reduce((a, b) => (b.residualS < a.residualS ? b : a));
    const point = trial => [Math.log10(trial.q), 1000 * trial.residualS];
    const near = trials.filter(trial => trial.q > best.q / 3 && trial.q < best.q * 10);
    Charts.draw(node, () => ({
      grid: GRID,
      xAxis: logAxis('Q'),
      yAxis: Charts.axis('Weighted RMS residual, ms', {nameGap: 36}),
      series: [Charts.line('', near.map(point), Charts.colour('normal')), chosen(point(best), `Q = ${Format.fixed(best.q, 0)}`, 'bottom')],
    }));
  }

  return {curve, search};
})();
