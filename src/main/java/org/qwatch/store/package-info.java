/** Stored values: Java records written as the Protobuf messages that topology/*.proto define. */
package org.qwatch.store;
