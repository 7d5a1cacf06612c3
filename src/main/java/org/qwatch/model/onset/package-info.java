/** What the detect stage gives: onsets with their picks, and ten-minute levels. */
package org.qwatch.model.onset;
