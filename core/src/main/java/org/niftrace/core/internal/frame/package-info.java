/** How a picture is divided into samples, and what the camera sees at each. */
@NullMarked
package org.niftrace.core.internal.frame;

import org.jspecify.annotations.NullMarked;
