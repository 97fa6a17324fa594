package org.niftrace.raster.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.ray.Hashes;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.World;

/**
 * Rasterizes for a camera that has no planar projection. It draws a cube map around the eye, at least as finely as the
 * picture is sampled, and gives each sample the hit of the nearest cube map texel.
 */
final class PanoramaPass implements Rasterizer.Pass {
    private static final int FACES = 6;

    /** Texels across a pixel. With this many, no sample is moved by more than an eighth of a pixel. */
    private static final int MIN_DENSITY = 4;

    private static final int TILE_SIDE = 1024;

    private final CameraRays rays;
    private final int side;
    private final List<Rasterizer.Pass> faces = new ArrayList<>();
    private final Ray ray = new Ray();
    private GBuffer drawn = new GBuffer(0);

    /** For each sample of the G-buffer, its cube map texel. The face is {@link #FACES} if it has no ray. */
    private record Texels(int[] face, int[] column, int[] row) {}

    PanoramaPass(Rasterizer rasterizer, World world, View view, SamplePass samples, int key) {
        Vector3dc eye = view.camera().position();
        rays = view.rays(samples, eye);
        double turnsApart = Math.min(
                rays.stepX() * Math.min(1, (double) samples.columns() / MIN_DENSITY),
                rays.stepY() * Math.min(1, (double) samples.rows() / MIN_DENSITY));
        // A face is 2 wide at a distance of 1, and its samples are furthest apart at its centre.
        side = (int) Math.ceil(2 / (2 * Math.PI * turnsApart));
        SamplePass grid = new SamplePass(samples.firstSample(), 1, 1, 0.5, 0.5);
        for (int face = 0; face < FACES; face++) {

            faces.add(rasterizer.begin(world, View.ofCubeFace(eye, face, side), grid, Hashes.combine(key, face)));
        }
    }

    @Override
    public void draw(GBuffer buffer) {
        Texels texels = locate(buffer);
        for (int face = 0; face < FACES; face++) {
            for (Region tile : extent(texels, face).tiles(TILE_SIDE, TILE_SIDE)) {
                drawn = drawn.withRoomFor(tile);
                drawn.moveTo(tile);
                faces.get(face).draw(drawn);
                gather(texels, face, tile, buffer);
            }
        }
    }

    @Override
    public List<DrawnScene> views() {
        return faces.stream().flatMap(face -> face.views().stream()).toList();
    }

    private Texels locate(GBuffer buffer) {
        Region region = buffer.samples();
        Texels texels = new Texels(new int[region.area()], new int[region.area()], new int[region.area()]);
        Arrays.fill(texels.face, FACES);
        Arrays.fill(buffer.instance, 0, region.area(), GBuffer.NOTHING);
        for (int y = region.top(); y < region.bottom(); y++) {
            for (int x = region.left(); x < region.right() && buffer.needsRow(y); x++) {
                if (rays.aim(x, y, ray).maxDistance > 0) {
                    locate(ray.direction, texels, buffer.index(x, y));
                }
            }
        }
        return texels;
    }

    private void locate(Vector3f direction, Texels texels, int sample) {
        int axis = direction.maxComponent();
        float ahead = direction.get(axis);
        int face = 2 * axis + (ahead < 0 ? 1 : 0);
        texels.face[sample] = face;
        texels.column[sample] = cellOf(direction.get((axis + 1) % 3) / ahead);
        texels.row[sample] = cellOf(direction.get(downAxis(face)) / Math.abs(ahead));
    }

    private int cellOf(double slope) {
        return Math.min((int) ((slope + 1) / 2 * side), side - 1);
    }

    /** The bounding rectangle of the texels that are needed from a face. */
    private Region extent(Texels texels, int face) {
        int left = side;
        int top = side;
        int right = 0;
        int bottom = 0;
        for (int sample = 0; sample < texels.face.length; sample++) {
            if (texels.face[sample] == face) {
                left = Math.min(left, texels.column[sample]);
                top = Math.min(top, texels.row[sample]);
                right = Math.max(right, texels.column[sample] + 1);
                bottom = Math.max(bottom, texels.row[sample] + 1);
            }
        }
        return new Region(left, top, Math.max(0, right - left), Math.max(0, bottom - top));
    }

    private void gather(Texels texels, int face, Region tile, GBuffer buffer) {
        for (int sample = 0; sample < texels.face.length; sample++) {
            if (texels.face[sample] == face && tile.contains(texels.column[sample], texels.row[sample])) {
                buffer.copy(sample, drawn, drawn.index(texels.column[sample], texels.row[sample]));
            }
        }
    }

    private static int downAxis(int face) {
        return (face / 2 + 2) % 3;
    }
}
