package org.niftrace.lsnif.internal.network;

import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.simd.Simd;
import org.niftrace.core.scene.Mesh;

/**
 * The shape of a model, and where each input and output of its network lies.
 *
 * <p>One inference judges some <i>segments</i> of a ray, from the features at some <i>points</i> on voxel faces. A
 * run-wise model's segments are consecutive voxels, and its points their ends. The paper's model is the case of one
 * segment, the ray's whole way through the box, with a point at each occupied voxel.
 *
 * @param points how many points one inference sees
 * @param materials how many material slots the object has
 * @param sided whether it is also trained on rays from inside and tells front from back, as solid glass needs
 */
public record Architecture(
        boolean runWise,
        int voxels,
        int points,
        int levels,
        int features,
        int hashBits,
        int width,
        int hiddenLayers,
        int materials,
        boolean sided) {
    /** The features that fit an entry of the hash grid, one in each byte of an int. */
    public static final int MAX_FEATURES = Integer.BYTES;

    private static final int MAX_HASH_BITS = 22;

    public Architecture {
        checkVoxels(voxels);
        checkPoints(points);
        checkLevels(levels);
        checkFeatures(features);
        checkHashBits(hashBits);
        checkWidth(width);
        checkHiddenLayers(hiddenLayers);
        Checks.inRange("materials", materials, 1, Mesh.MAX_MATERIALS);
    }

    public static int checkVoxels(int voxels) {
        Checks.require(Integer.bitCount(voxels) == 1, "voxels must be a power of two, not " + voxels);
        return Checks.inRange("voxels", voxels, 2, 128);
    }

    public static int checkPoints(int points) {
        return Checks.inRange("points", points, 2, 64);
    }

    public static int checkLevels(int levels) {
        return Checks.inRange("levels", levels, 1, 4);
    }

    public static int checkFeatures(int features) {
        return Checks.inRange("features", features, 1, MAX_FEATURES);
    }

    public static int checkHashBits(int hashBits) {
        return Checks.inRange("hash bits", hashBits, 8, MAX_HASH_BITS);
    }

    public static int checkWidth(int width) {
        Checks.require(width % Simd.MAX_LANES == 0, "the width must be a multiple of 16, not " + width);
        return Checks.inRange("the width", width, Simd.MAX_LANES, 256);
    }

    public static int checkHiddenLayers(int hiddenLayers) {
        return Checks.inRange("hidden layers", hiddenLayers, 1, 8);
    }

    /** The paper's tables are equal in size. A run-wise model doubles the table for each finer level. */
    public int hashBitsOf(int level) {
        return runWise ? Math.min(hashBits + level, MAX_HASH_BITS) : hashBits;
    }

    public int segments() {
        return runWise ? points - 1 : 1;
    }

    /** Look-ups in the hash grid are numbered point by point, and within a point level by level. */
    public int lookups() {
        return points * levels;
    }

    /** The inputs start with each look-up's features. */
    public int featureInputs() {
        return lookups() * features;
    }

    /** Run-wise only: x, y and z of the ray's direction in grid space. */
    public int directionInput() {
        return featureInputs();
    }

    /**
     * Run-wise only: 0 for a ray that comes into the first voxel, and otherwise 1 plus how far into it the ray starts.
     * Without that jump, a ray that leaves a sheet just behind a face would look like one that is about to hit it.
     */
    public int headStartInput() {
        return directionInput() + 3;
    }

    /** Run-wise only: the length of each segment, or 0 past the end of the run. */
    public int lengthInput() {
        return headStartInput() + 1;
    }

    public int inputs() {
        return runWise ? lengthInput() + segments() : featureInputs();
    }

    /**
     * The outputs start with each segment's logit of holding the hit, against a logit of 0 for no hit. Then comes the
     * hit's relative position within each segment, before a sigmoid.
     */
    public int positionOutput() {
        return segments();
    }

    public int normalOutput() {
        return 2 * segments();
    }

    /** Red, green and blue, before a sigmoid. */
    public int albedoOutput() {
        return normalOutput() + 3;
    }

    /** A logit for each material's front face and, in a sided model, then one for each back face. */
    public int materialOutput() {
        return albedoOutput() + 3;
    }

    public int materialLogits() {
        return sided ? 2 * materials : materials;
    }

    public int outputs() {
        return materialOutput() + materialLogits();
    }
}
