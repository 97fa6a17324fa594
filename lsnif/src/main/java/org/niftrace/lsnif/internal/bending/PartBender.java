package org.niftrace.lsnif.internal.bending;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.joml.Matrix4d;
import org.joml.Matrix4x3f;
import org.joml.Matrix4x3fc;
import org.joml.Vector3f;
import org.joml.Vector3i;
import org.joml.Vector3ic;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Patch;

/**
 * Finds large boxes of one part that follow a pose by one affine transform, within their tolerance at every vertex. It cuts the
 * largest such slab off the part, and goes on with what is left. Immutable.
 */
final class PartBender {
    /** Some blocks, with the patch that covers them; null if none does. */
    record Piece(List<Block> blocks, @Nullable NeuralPart patch) {}

    /** A slab's transform is fitted to this many of its vertices, and then checked against all. */
    private static final int FITTED_VERTICES = 256;

    /** The share of the tolerances that those may use, since the worst vertex is seldom among them. */
    private static final float SAMPLE_ROOM = 0.4f;

    /** A patch with less than this share of the part's blocks does not pay: rays would cross so many that a BVH is faster. */
    private static final double MIN_SHARE = 0.01;

    /** Where no slab has this share of the blocks that are left, they are halved. */
    private static final double MIN_SLAB_SHARE = 0.15;

    /** The blocks in the order of one side's layers, of which the first {@code count} follow a transform. */
    private record Slab(List<Block> sorted, int axis, int count, Matrix4x3fc toRest) {}

    private final Mesh rest;
    private final NeuralPart part;
    private final PatchLattice lattice;
    private final List<Block> all;
    private final Matrix4x3fc toCells;

    /** Of the vertices at rest, with unit length. */
    private final float[] normals;

    PartBender(Mesh rest, float[] normals, BitSet leftOut, NeuralPart part) {
        this.rest = rest;
        this.normals = normals;
        this.part = part;
        lattice = PatchLattice.of(part.model());
        all = Block.allOf(rest, leftOut, part, lattice);
        toCells = lattice.toCells(part.toModel());
    }

    /** Each block is in one of the pieces. */
    List<Piece> bend(Mesh posed) {
        List<Piece> pieces = new ArrayList<>();
        Deque<List<Block>> pending = new ArrayDeque<>(List.of(all));
        while (!pending.isEmpty()) {
            List<Block> blocks = pending.pop();
            int least = (int) Math.max(1, Math.max(MIN_SHARE * all.size(), MIN_SLAB_SHARE * blocks.size()));
            Slab slab = blocks.size() < least ? null : largestSlab(blocks, posed);
            Optional<Piece> piece = Optional.ofNullable(slab).flatMap(found -> checked(found, least, posed));
            if (slab != null && piece.isPresent()) {
                pieces.add(piece.get());
                pending.push(slab.sorted.subList(piece.get().blocks.size(), blocks.size()));
            } else if (blocks.size() < 2 * Math.max(1, MIN_SHARE * all.size())) {
                pieces.add(new Piece(blocks, null));
            } else {
                pending.addAll(halves(blocks));
            }
        }
        return pieces;
    }

    /** Judged by samples of the vertices. */
    private @Nullable Slab largestSlab(List<Block> blocks, Mesh posed) {
        Slab best = null;
        for (int side = 0; side < 6 && (best == null || best.count < blocks.size()); side++) {
            int axis = side / 2;
            int sign = side % 2 == 0 ? 1 : -1;
            List<Block> sorted = blocks.stream()
                    .sorted(Comparator.comparingInt(
                            block -> sign * block.place().get(axis)))
                    .toList();
            int low = best == null ? 0 : best.count;
            int high = sorted.size();
            for (int count = high; high - low > sorted.size() / FITTED_VERTICES; count = (low + high + 1) / 2) {
                Optional<Matrix4x3f> toRest = fit(sorted.subList(0, count), posed);
                if (toRest.isPresent()) {
                    best = new Slab(sorted, axis, count, toRest.get());
                    low = count;
                } else {
                    high = count - 1;
                }
            }
        }
        return best;
    }

    private Optional<Matrix4x3f> fit(List<Block> blocks, Mesh posed) {
        IntList samples = new IntArrayList(FITTED_VERTICES);
        for (int sample = 0; sample < FITTED_VERTICES; sample++) {
            IntList vertices = blocks.get((int) ((long) sample * blocks.size() / FITTED_VERTICES))
                    .vertices();
            samples.add(vertices.getInt((int) (Hashes.toUnit(Hashes.mix(sample)) * vertices.size())));
        }
        return AffineFit.of(posed, rest, samples.toIntArray())
                .filter(toRest -> new Errors(toRest, posed).add(samples, SAMPLE_ROOM));
    }

    /** A slab's whole layers, up to the first in which a vertex does not fit; empty if that leaves too few blocks. */
    private Optional<Piece> checked(Slab slab, int least, Mesh posed) {
        Errors errors = new Errors(slab.toRest, posed);
        int count = 0;
        while (count < slab.sorted.size() && errors.add(slab.sorted.get(count).vertices(), 1)) {
            count++;
        }
        while (count > 0
                && count < slab.sorted.size()
                && slab.sorted.get(count).place().get(slab.axis)
                        == slab.sorted.get(count - 1).place().get(slab.axis)) {
            count--;
        }
        List<Block> blocks = slab.sorted.subList(0, count);
        return count < least
                ? Optional.empty()
                : Optional.of(new Piece(blocks, part.confinedTo(patchOf(blocks, errors))));
    }

    private static Collection<List<Block>> halves(List<Block> blocks) {
        Vector3i min = corner(blocks, Vector3i::min);
        Vector3i max = corner(blocks, Vector3i::max);
        int axis = max.sub(min, new Vector3i()).maxComponent();
        int middle = (min.get(axis) + max.get(axis)) / 2;
        return blocks.stream()
                .collect(Collectors.partitioningBy(block -> block.place().get(axis) <= middle))
                .values();
    }

    private static Vector3i corner(List<Block> blocks, BiConsumer<Vector3i, Vector3ic> extreme) {
        Vector3i corner = new Vector3i(blocks.get(0).place());
        blocks.forEach(block -> extreme.accept(corner, block.place()));
        return corner;
    }

    private Patch patchOf(List<Block> blocks, Errors errors) {
        // A model's surface is within a cell of its triangles.
        Bounds cell = new Bounds(-1, -1, -1, 1, 1, 1)
                .transformed(new Matrix4d()
                        .set(toCells.mul(errors.toRest, new Matrix4x3f()))
                        .invertAffine());
        double slack = Math.max(cell.size(0), Math.max(cell.size(1), cell.size(2))) / 2;
        return new Patch(
                errors.toRest,
                lattice.inModel(corner(blocks, Vector3i::min), -lattice.margin()),
                lattice.inModel(corner(blocks, Vector3i::max).add(1, 1, 1), lattice.margin()),
                new Bounds(errors.low.x, errors.low.y, errors.low.z, errors.high.x, errors.high.y, errors.high.z)
                        .grown(slack));
    }

    /** Compares posed vertices, taken back by a transform, with their places at rest, and keeps the box around them. */
    private final class Errors {
        final Matrix4x3fc toRest;
        final Vector3f low = new Vector3f(Float.MAX_VALUE);
        final Vector3f high = new Vector3f(-Float.MAX_VALUE);
        private final Mesh posed;
        private final Vector3f error = new Vector3f();
        private final Vector3f scratch = new Vector3f();

        Errors(Matrix4x3fc toRest, Mesh posed) {
            this.toRest = toRest;
            this.posed = posed;
        }

        /** Returns whether all of them are within this share of the tolerances. */
        boolean add(IntList vertices, float share) {
            float tolerance = share * lattice.tolerance();
            float slip = share * lattice.slip();
            for (int index = 0; index < vertices.size(); index++) {
                int vertex = vertices.getInt(index);
                posed.position(vertex, error);
                low.min(error);
                high.max(error);
                toRest.transformPosition(error).sub(rest.position(vertex, scratch));
                scratch.set(normals[3 * vertex], normals[3 * vertex + 1], normals[3 * vertex + 2]);
                if (!(toCells.transformDirection(scratch.mul(error.dot(scratch)))
                                        .lengthSquared()
                                <= tolerance * tolerance
                        && toCells.transformDirection(error).lengthSquared() <= slip * slip)) {
                    return false;
                }
            }
            return true;
        }
    }
}
