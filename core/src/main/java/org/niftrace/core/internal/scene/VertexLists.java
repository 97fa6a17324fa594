package org.niftrace.core.internal.scene;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Checks;

/**
 * For each vertex, a list of the joints or the morph targets that move it. An entry is the index of one, and {@code width} values.
 *
 * @param starts each vertex's first entry, followed by the number of entries
 */
public record VertexLists(int[] starts, int[] indices, float[] values, int width) {
    public VertexLists {
        Checks.require(
                starts.length > 0
                        && starts[0] == 0
                        && starts[starts.length - 1] == indices.length
                        && values.length == (long) indices.length * width,
                "the lists' lengths do not match");
        for (int vertex = 1; vertex < starts.length; vertex++) {
            Checks.require(starts[vertex - 1] <= starts[vertex], "a list ends before it starts");
        }
        Checks.require(Arrays.stream(indices).allMatch(index -> index >= 0), "an index is negative");
    }

    public int vertexCount() {
        return starts.length - 1;
    }

    /** One more than the highest index. */
    public int indexLimit() {
        return Arrays.stream(indices).max().orElse(-1) + 1;
    }

    /** The lists of other vertices, each of which is a copy of the one that {@code sourceOf} gives. */
    public VertexLists gather(int count, IntUnaryOperator sourceOf) {
        Builder lists = new Builder(width);
        for (int vertex = 0; vertex < count; vertex++) {
            int source = sourceOf.applyAsInt(vertex);
            for (int entry = starts[source]; entry < starts[source + 1]; entry++) {
                lists.indices.add(indices[entry]);
                lists.values.addElements(lists.values.size(), values, entry * width, width);
            }
            lists.endVertex();
        }
        return lists.build();
    }

    /** Collects the lists, a vertex at a time. */
    public static final class Builder {
        private final IntArrayList starts = IntArrayList.of(0);
        private final IntArrayList indices = new IntArrayList();
        private final FloatArrayList values = new FloatArrayList();
        private final int width;

        public Builder(int width) {
            this.width = width;
        }

        /** Adds an entry to the current vertex, unless all of its values are 0. */
        public void add(int index, float... entry) {
            for (float value : entry) {
                if (value != 0) {
                    indices.add(index);
                    values.addElements(values.size(), entry, 0, width);
                    return;
                }
            }
        }

        public void endVertex() {
            starts.add(indices.size());
        }

        public VertexLists build() {
            return new VertexLists(starts.toIntArray(), indices.toIntArray(), values.toFloatArray(), width);
        }
    }
}
