/** The jobs behind {@link org.niftrace.spark.Cluster}, and the entry for {@code spark-submit}. */
@NullMarked
package org.niftrace.spark.internal;

import org.jspecify.annotations.NullMarked;
