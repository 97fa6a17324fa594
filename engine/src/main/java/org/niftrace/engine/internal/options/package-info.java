/** What a renderer and a frame may be asked for, with each option declared once. */
@NullMarked
package org.niftrace.engine.internal.options;

import org.jspecify.annotations.NullMarked;
