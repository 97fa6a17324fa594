package org.niftrace.raster.internal.gl;

import static org.lwjgl.opengl.GL33C.GL_ANY_SAMPLES_PASSED;
import static org.lwjgl.opengl.GL33C.GL_FALSE;
import static org.lwjgl.opengl.GL33C.GL_QUERY_RESULT;
import static org.lwjgl.opengl.GL33C.GL_QUERY_RESULT_AVAILABLE;
import static org.lwjgl.opengl.GL33C.GL_TRIANGLES;
import static org.lwjgl.opengl.GL33C.glBeginQuery;
import static org.lwjgl.opengl.GL33C.glColorMask;
import static org.lwjgl.opengl.GL33C.glDepthMask;
import static org.lwjgl.opengl.GL33C.glDepthRange;
import static org.lwjgl.opengl.GL33C.glDrawArrays;
import static org.lwjgl.opengl.GL33C.glEndQuery;
import static org.lwjgl.opengl.GL33C.glGenQueries;
import static org.lwjgl.opengl.GL33C.glGetQueryObjecti;
import static org.lwjgl.opengl.GL33C.glScissor;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.raster.internal.Canvas;
import org.niftrace.raster.internal.DrawnInstance;
import org.niftrace.raster.internal.Footprint;
import org.niftrace.raster.internal.RasterScene;

/**
 * A tile of the {@link GlTarget}, with hardware occlusion queries. Draws are deferred until a query needs them. The
 * OpenGL context must be current.
 */
final class GlCanvas implements Canvas {
    private static final int PART_CLUSTERS = 32;
    private static final int BATCH_SIZE = 32;
    /** The shaders compute depths in floats, so they may be nearer than the true ones by this factor. */
    private static final float NEARER = 0.999f;

    private record GlQuery(int name) implements Query {
        @Override
        public boolean isAvailable() {
            return glGetQueryObjecti(name, GL_QUERY_RESULT_AVAILABLE) != GL_FALSE;
        }

        @Override
        public boolean isVisible() {
            return glGetQueryObjecti(name, GL_QUERY_RESULT) != GL_FALSE;
        }
    }

    private final GlProgram gBuffer;
    private final GlProgram probe = new GlProgram("probe", UnaryOperator.identity());
    private final DrawList drawList;
    private final IntArrayList queryNames = new IntArrayList();
    private int queries;
    private boolean probing;
    private Region tile = new Region(0, 0, 0, 0);

    GlCanvas(RasterScene scene, UnaryOperator<String> shaderEdit) {
        gBuffer = new GlProgram("gbuffer", shaderEdit);
        gBuffer.use();
        drawList = new DrawList(scene, gBuffer);
    }

    /** Lets the culler's painter draw a tile that was just cleared. */
    void paint(Region tile, SamplePass samples, Consumer<Canvas> painter) {
        this.tile = tile;
        queries = 0;
        gBuffer.setTile(tile, samples);
        painter.accept(this);
        flush();
    }

    @Override
    public Region samples() {
        return tile;
    }

    @Override
    public int partClusters() {
        return PART_CLUSTERS;
    }

    @Override
    public int batchSize() {
        return BATCH_SIZE;
    }

    /** Draws whole clusters, even where only some of their triangles are selected. */
    @Override
    public void draw(DrawnInstance instance, int node, int from, int to, boolean skipsHidden) {
        for (int first = from; first < to; ) {
            int end = first;
            while (end < to && instance.selectsAny(end, end + 1)) {
                instance.noteDrawn(end++);
            }
            if (end > first) {
                drawList.add(instance, first, end, tile);
            }
            first = end + 1;
        }
    }

    @Override
    public Query query(Footprint footprint) {
        if (!drawList.isEmpty()) {
            flush();
        }
        setProbing(true);
        if (queries == queryNames.size()) {
            queryNames.add(glGenQueries());
        }
        int name = queryNames.getInt(queries++);
        glScissor(
                footprint.left - tile.left(),
                footprint.top - tile.top(),
                footprint.right - footprint.left + 1,
                footprint.bottom - footprint.top + 1);
        double depth = GlTarget.stored(footprint.nearest * NEARER);
        glDepthRange(depth, depth);
        glBeginQuery(GL_ANY_SAMPLES_PASSED, name);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glEndQuery(GL_ANY_SAMPLES_PASSED);
        return new GlQuery(name);
    }

    private void flush() {
        setProbing(false);
        glScissor(0, 0, tile.width(), tile.height());
        drawList.flush();
    }

    private void setProbing(boolean wanted) {
        if (probing != wanted) {
            probing = wanted;
            (wanted ? probe : gBuffer).use();
            drawList.setInUse(!wanted);
            glDepthRange(0, 1);
            glDepthMask(!wanted);
            glColorMask(!wanted, !wanted, !wanted, !wanted);
        }
    }
}
