/** Pictures in linear light, their files, and measures of the difference between two. */
@NullMarked
package org.niftrace.core.image;

import org.jspecify.annotations.NullMarked;
