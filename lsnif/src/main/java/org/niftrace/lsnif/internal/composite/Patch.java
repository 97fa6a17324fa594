package org.niftrace.lsnif.internal.composite;

import org.joml.Matrix4x3fc;
import org.joml.Vector3fc;
import org.niftrace.core.scene.Bounds;

/**
 * The box of a model within which one affine transform takes a posed mesh back to its rest pose.
 *
 * @param toRest from the posed object to the object at rest
 * @param min with {@code max}, the box in the model's space
 * @param bounds around the patch's surface in the posed object
 */
public record Patch(Matrix4x3fc toRest, Vector3fc min, Vector3fc max, Bounds bounds) {}
