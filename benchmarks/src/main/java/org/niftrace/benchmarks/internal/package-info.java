/** JMH benchmarks. docs/performance.md says how to run them. */
@NullMarked
package org.niftrace.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
