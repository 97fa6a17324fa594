/** Renders and trains on the executors of an Apache Spark application. */
@NullMarked
package org.niftrace.spark;

import org.jspecify.annotations.NullMarked;
