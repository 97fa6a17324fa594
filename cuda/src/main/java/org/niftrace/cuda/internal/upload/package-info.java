/** Copies scenes, lights and models to the device. */
@NullMarked
package org.niftrace.cuda.internal.upload;

import org.jspecify.annotations.NullMarked;
