/** Self-contained HTML documents, and the JSON inside them. */
package org.qwatch.format.report;
