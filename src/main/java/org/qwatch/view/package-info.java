/** What the duty scientist is shown, gathered in bounded memory from findings and snapshots. */
package org.qwatch.view;
