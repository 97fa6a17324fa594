/** The network that predicts which of an object's splats a view needs (NVGS, sections 3.1 and 3.2). */
@NullMarked
package org.niftrace.splats.internal.network;

import org.jspecify.annotations.NullMarked;
