/** Turns rays into the questions that a network is asked, a block at a time, with a SIMD lane for each. */
@NullMarked
package org.niftrace.lsnif.internal.query;

import org.jspecify.annotations.NullMarked;
