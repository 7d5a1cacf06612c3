/** Judges a configuration before it runs: its metadata, its streams, and whether the network can see its zones. */
package org.qwatch.view.check;
