/** SeedLink versions 3 and 4: a client that outlasts its server's faults, and a server that plays records. */
package org.qwatch.live.seedlink;
