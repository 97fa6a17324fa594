/** Turns rays into network queries, a block at a time, with a SIMD lane for each. */
@NullMarked
package org.niftrace.lsnif.internal.query;

import org.jspecify.annotations.NullMarked;
