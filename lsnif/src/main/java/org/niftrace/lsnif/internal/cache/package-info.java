/** Keeps trained models on disk, under a name made from what they were trained on. */
@NullMarked
package org.niftrace.lsnif.internal.cache;

import org.jspecify.annotations.NullMarked;
