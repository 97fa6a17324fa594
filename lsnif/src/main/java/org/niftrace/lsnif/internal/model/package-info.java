/** A trained model: asking it about rays, and keeping it in a file. */
@NullMarked
package org.niftrace.lsnif.internal.model;

import org.jspecify.annotations.NullMarked;
