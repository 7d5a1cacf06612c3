/** The status page and the reports: their JSON, and the HTML that holds the scripts in {@code resources/page}. */
package org.qwatch.view.page;
