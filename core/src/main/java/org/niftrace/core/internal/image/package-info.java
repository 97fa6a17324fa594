/** Image codecs, colour conversion and the error measures' arithmetic. */
@NullMarked
package org.niftrace.core.internal.image;

import org.jspecify.annotations.NullMarked;
