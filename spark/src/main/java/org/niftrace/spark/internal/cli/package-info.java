/** The entry point for spark-submit. */
@NullMarked
package org.niftrace.spark.internal.cli;

import org.jspecify.annotations.NullMarked;
