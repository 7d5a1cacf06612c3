/** What the duty scientist is shown, gathered in bounded memory from measured events and snapshots. */
package org.qwatch.view;
