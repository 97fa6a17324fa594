package org.niftrace.lsnif.internal.training;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.lsnif.internal.network.Architecture;

/**
 * The five losses of one query (LSNIF, section 5.3), and their gradients with respect to the network's outputs. With
 * one segment, the softmax over hit and no hit is the paper's sigmoid with binary cross-entropy.
 */
final class Loss {
    /** The label of a query in which the ray hits nothing. */
    static final int NO_HIT = -1;

    /** Keeps the relative L2 loss finite for black (Lehtinen et al. 2018). */
    static final float ALBEDO_FLOOR = 0.01f;

    /** A run's occlusion is easy to learn, so a run-wise model gives the surface losses more weight. */
    private static final float RUN_POSITION_WEIGHT = 2;

    private static final float RUN_NORMAL_WEIGHT = 2.5f;
    private static final float RUN_ALBEDO_WEIGHT = 2;

    private final Architecture architecture;

    /** Whether a normal may point either way. A wall that is hit from both sides then needs to learn only one. */
    private final boolean twoSided;

    private final float[] outputs;
    private final float[] gradients;
    private final Vector3f target = new Vector3f();

    /** Reads the network's outputs and writes their gradients. A {@code row} is the offset of one query in both. */
    Loss(Architecture architecture, boolean twoSided, Backpropagation network) {
        this.twoSided = twoSided;
        this.architecture = architecture;
        outputs = network.outputs().values();
        gradients = network.outputGradients().values();
    }

    static float positionWeight(Architecture architecture) {
        return architecture.runWise() ? RUN_POSITION_WEIGHT : 1;
    }

    static float normalWeight(Architecture architecture) {
        return architecture.runWise() ? RUN_NORMAL_WEIGHT : 1;
    }

    static float albedoWeight(Architecture architecture) {
        return architecture.runWise() ? RUN_ALBEDO_WEIGHT : 1;
    }

    /** Cross-entropy of which segment holds the hit, if any. */
    void occlusion(int row, int segmentCount, int hitSegment) {
        float total = 1;
        for (int segment = 0; segment < segmentCount; segment++) {
            gradients[row + segment] = Scalars.exp(outputs[row + segment]);
            total += gradients[row + segment];
        }
        for (int segment = 0; segment < segmentCount; segment++) {
            gradients[row + segment] /= total;
        }
        if (hitSegment != NO_HIT) {
            gradients[row + hitSegment] -= 1;
        }
    }

    /** The four losses that only a hit has. {@code position} is from 0 to 1 along its segment. */
    void surface(int row, int segment, float position, HitBatch truth, int index) {
        position(row + architecture.positionOutput() + segment, position);
        shading(row, truth, index, 1);
    }

    /** The normal, albedo and material losses, which are all that a surface model has. */
    void shading(int row, HitBatch truth, int index, float albedoScale) {
        // A sided model learns the front's normal, which is the same from either side.
        float side = truth.materialSlot[index] < architecture.materials() ? 1 : -1;
        normal(
                row + architecture.normalOutput(),
                truth.normal.get(index, target).mul(side));
        truth.albedo.get(index, target);
        albedo(row + architecture.albedoOutput(), target.x, albedoScale);
        albedo(row + architecture.albedoOutput() + 1, target.y, albedoScale);
        albedo(row + architecture.albedoOutput() + 2, target.z, albedoScale);
        material(row + architecture.materialOutput(), truth.materialSlot[index]);
    }

    /** Absolute error. */
    private void position(int output, float truth) {
        float predicted = Scalars.sigmoid(outputs[output]);
        gradients[output] =
                positionWeight(architecture) * Math.copySign(predicted * (1 - predicted), predicted - truth);
    }

    /** One minus the cosine. */
    private void normal(int output, Vector3f truth) {
        float x = outputs[output];
        float y = outputs[output + 1];
        float z = outputs[output + 2];
        float inverseLength = 1 / Math.max(Scalars.length(x, y, z), 1e-3f);
        float weight = normalWeight(architecture) * (twoSided ? Math.copySign(1, truth.dot(x, y, z)) : 1);
        float along = truth.dot(x, y, z) * inverseLength * inverseLength;
        gradients[output] = weight * (along * x - truth.x) * inverseLength;
        gradients[output + 1] = weight * (along * y - truth.y) * inverseLength;
        gradients[output + 2] = weight * (along * z - truth.z) * inverseLength;
    }

    /** Relative L2: squared error over the squared prediction, which is held constant. Averaged over three channels. */
    private void albedo(int output, float truth, float scale) {
        float predicted = Scalars.sigmoid(outputs[output]);
        float slope = predicted * (1 - predicted);
        gradients[output] = scale
                * albedoWeight(architecture)
                * 2
                / 3
                * (predicted - truth)
                / (predicted * predicted + ALBEDO_FLOOR)
                * slope;
    }

    /** Cross-entropy. */
    private void material(int output, int slot) {
        int end = output + architecture.materialLogits();
        float largest = outputs[output];
        for (int logit = output + 1; logit < end; logit++) {
            largest = Math.max(largest, outputs[logit]);
        }
        float total = 0;
        for (int logit = output; logit < end; logit++) {
            gradients[logit] = Scalars.exp(outputs[logit] - largest);
            total += gradients[logit];
        }
        for (int logit = output; logit < end; logit++) {
            gradients[logit] /= total;
        }
        gradients[output + slot] -= 1;
    }
}
