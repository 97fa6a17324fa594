/** What a render has gathered, how it is stored, and how it becomes a picture. */
@NullMarked
package org.niftrace.wavefront.internal.film;

import org.jspecify.annotations.NullMarked;
