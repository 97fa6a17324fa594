package org.niftrace.lsnif.internal.bending;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.joml.Matrix4x3f;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.joml.Vector3i;
import org.joml.Vector3ic;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.NeuralPart;

/**
 * A cube of a {@link PatchLattice}.
 *
 * @param vertices the corners of the triangles that reach into it or its margin
 */
record Block(Vector3ic place, IntList vertices) {
    private static final int KEY_BITS = 21;

    /** The blocks of a part's grid that the mesh touches at rest, without the triangles in {@code leftOut}. */
    static List<Block> allOf(Mesh rest, BitSet leftOut, NeuralPart part, PatchLattice lattice) {
        Matrix4x3f toBlocks = lattice.toCells(part.toModel())
                .scaleLocal(1f / lattice.blockSide(), 1f / lattice.blockSide(), 1f / lattice.blockSide());
        Bounds grid = part.geometry().bounds();
        Vector3f last = new Vector3f()
                .set(grid.maxX(), grid.maxY(), grid.maxZ())
                .sub(lattice.corner())
                .mul(lattice.cellsPerUnit())
                .div(lattice.blockSide());
        float margin = lattice.margin() / lattice.blockSide();
        Long2ObjectMap<Block> blocks = new Long2ObjectOpenHashMap<>();
        Vector3f low = new Vector3f();
        Vector3f high = new Vector3f();
        Vector3f point = new Vector3f();
        for (int triangle = leftOut.nextClearBit(0);
                triangle < rest.triangleCount();
                triangle = leftOut.nextClearBit(triangle + 1)) {
            low.set(Float.MAX_VALUE);
            high.set(-Float.MAX_VALUE);
            for (int corner = 0; corner < 3; corner++) {
                toBlocks.transformPosition(rest.position(rest.vertex(triangle, corner), point));
                low.min(point);
                high.max(point);
            }
            low.sub(margin, margin, margin).max(point.zero());
            high.add(margin, margin, margin).min(last);
            if (low.x <= high.x && low.y <= high.y && low.z <= high.z) {
                enter(rest, triangle, low, high, blocks);
            }
        }
        int[] lastBlock = new int[rest.vertexCount()];
        List<Block> listed = new ArrayList<>();
        for (Block block : blocks.values()) {
            IntList distinct = new IntArrayList();
            block.vertices.forEach(vertex -> {
                if (lastBlock[vertex] <= listed.size()) {
                    lastBlock[vertex] = listed.size() + 1;
                    distinct.add(vertex);
                }
            });
            listed.add(new Block(block.place, new IntArrayList(distinct)));
        }
        return listed;
    }

    private static void enter(Mesh rest, int triangle, Vector3fc low, Vector3fc high, Long2ObjectMap<Block> blocks) {
        for (int z = (int) low.z(); z <= high.z(); z++) {
            for (int y = (int) low.y(); y <= high.y(); y++) {
                for (int x = (int) low.x(); x <= high.x(); x++) {
                    long key = (((long) z << KEY_BITS | y) << KEY_BITS) | x;
                    Block block = blocks.get(key);
                    if (block == null) {
                        block = new Block(new Vector3i(x, y, z), new IntArrayList());
                        blocks.put(key, block);
                    }
                    for (int corner = 0; corner < 3; corner++) {
                        block.vertices.add(rest.vertex(triangle, corner));
                    }
                }
            }
        }
    }
}
