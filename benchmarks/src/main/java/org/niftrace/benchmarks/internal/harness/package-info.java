/** Measures models against BVHs, Embree and Cycles. docs/performance.md has the method and the results. */
@NullMarked
package org.niftrace.benchmarks.internal.harness;

import org.jspecify.annotations.NullMarked;
