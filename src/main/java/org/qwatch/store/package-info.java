/** The stored messages, and their mapping to the records that the stages work with. No other package sees a message. */
package org.qwatch.store;
