/** Fills the report of a tomography. */
(() => {
  const {byId, fill, table} = Dom;
  const data = Dom.data();
  const number = (head, cell) => ({head, cell, number: true});
  const width = ({eastKm, northKm}) => (eastKm == null ? Format.NONE : `${Format.digits(eastKm)} × ${Format.digits(northKm)}`);
  const percent = (share, decimals) => (share == null ? Format.NONE : Format.fixed(100 * share, decimals) + '%');

  Atlas.head(data);
  Maps.render();
  Fit.curve(byId('curve'), data.curve, data.dampingS);
  byId('search-card').hidden = data.search.length === 0;
  if (data.search.length > 0) Fit.search(byId('search'), data.search);

  fill(byId('layers'), table([
    {head: 'Layer, km', cell: layer => `${Format.digits(layer.topKm)} to ${Format.digits(layer.bottomKm)}`},
    number('Background Q', layer => Format.fixed(layer.backgroundInverseQ && 1 / layer.backgroundInverseQ, 0)),
    number('Resolved cells', layer => String(layer.resolvedCells)),
  ], data.layers));

  fill(byId('spikes'), table([
    number('Depth, km', row => Format.digits(row.centre.depthKm)),
    number('km east', row => Format.fixed(row.centre.eastKm, 2)),
    number('km north', row => Format.fixed(row.centre.northKm, 2)),
    number('Rays', row => String(row.spike.rays)),
    number('East × north at a half, km', row => width(row.spike.half)),
    number('At a tenth, km', row => width(row.spike.tenth)),
    number('Recovered in the cell', row => percent(row.spike.recovery, 1)),
    number('Energy in its layer', row => percent(row.spike.inLayer, 0)),
  ], data.spikes));

  byId('terms-part').hidden = data.terms.length === 0;
  fill(byId('terms'), table([
    {head: 'Of', cell: term => term.kind},
    {head: 'Name', cell: term => term.name},
    number('t*, ms', term => Format.signed(1000 * term.tstarS, 1)),
  ], data.terms));
})();
