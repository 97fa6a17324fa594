/** The network that predicts which of an object's splats a view needs (NVGS, sections 3.1 and 3.2). */
@NullMarked
package org.niftrace.visibility.internal.splats;

import org.jspecify.annotations.NullMarked;
