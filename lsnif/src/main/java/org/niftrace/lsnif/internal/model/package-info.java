/** Trained models: a ray model's network predicts hits (LSNIF); a surface model's shades a distance grid's hits. */
@NullMarked
package org.niftrace.lsnif.internal.model;

import org.jspecify.annotations.NullMarked;
