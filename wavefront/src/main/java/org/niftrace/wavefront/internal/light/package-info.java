/** Where light comes from, and how a direction towards it is drawn. */
@NullMarked
package org.niftrace.wavefront.internal.light;

import org.jspecify.annotations.NullMarked;
