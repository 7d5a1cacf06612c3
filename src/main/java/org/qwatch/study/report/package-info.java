/** What the studies write with: the summary, model.csv and model.nc, and the maps, charts and tables of report.html. */
package org.qwatch.study.report;
