/** Reading what people type and save: encodings, tables, dates, and the error that says what to mend. */
package org.qwatch.format.text;
