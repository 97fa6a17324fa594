package org.niftrace.lsnif.internal.cache;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.IntStream;
import org.niftrace.core.image.Bitmap;
import org.niftrace.core.internal.image.BitmapInternals;
import org.niftrace.core.internal.image.TiledLevel;
import org.niftrace.core.internal.io.Digests;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.SplatRecord;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.core.scene.Texture;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.composite.ModelFile;

/** A digest of everything that decides a model, and of nothing else: not names, paths, placement or roughness. */
public final class ModelKey {
    /** Raised whenever the same input would train to another model, so that older ones are not taken for it. */
    private static final int TRAINING_REVISION = 4;

    private static final int KEY_BYTES = 16;

    private final MessageDigest digest = Digests.sha256();
    private final ByteBuffer pending = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    private ModelKey() {}

    /** Returns 32 hexadecimal digits. */
    public static String of(SceneObject object, TrainingSettings settings) {
        ModelKey key = new ModelKey();
        key.addAll(TRAINING_REVISION, ModelFile.PLAIN_VERSION);
        key.add(settings.suitedTo(object));
        key.add(object.mesh());
        object.materials().subList(0, object.mesh().materialCount()).forEach(key::add);
        Optional.ofNullable(object.splats()).ifPresent(key::add);
        return key.finish();
    }

    /** The key of another kind of network trained on splats, given the revision of its training code. */
    public static String of(Splats splats, int revision) {
        ModelKey key = new ModelKey();
        key.add(revision);
        key.add(splats);
        // Rays ignore the filter, but a network trained on rasterized views depends on it.
        if (splats.mipFilter() > 0) {
            key.add(splats.mipFilter());
        }
        return key.finish();
    }

    private String finish() {
        digest.update(pending.flip());
        return HexFormat.of().formatHex(digest.digest(), 0, KEY_BYTES);
    }

    private void add(Splats splats) {
        addAll(splats.count(), splats.degree());
        for (int splat = 0; splat < splats.count(); splat++) {
            for (int at = 0; at < SplatRecord.sizeOf(splats.degree()); at++) {
                add(SplatRecord.valueOf(splats, splat, at));
            }
        }
    }

    private void add(TrainingSettings settings) {
        addAll(settings.preset().label().hashCode(), settings.voxels(), settings.points(), settings.levels());
        addAll(settings.features(), settings.hashBits(), settings.width(), settings.hiddenLayers());
        addAll(settings.steps(), settings.batch(), (int) settings.seed(), (int) (settings.seed() >>> Integer.SIZE));
        add(settings.learningRate());
        add(settings.glass() ? 1 : 0);
    }

    private void add(Mesh mesh) {
        if (mesh.isPaged()) {
            PageTree.of(mesh).orElseThrow().digest.chars().forEach(this::add);
            return;
        }
        int normalAxes = mesh.hasNormals() ? 3 : 0;
        int[] sets = IntStream.range(0, Mesh.COORDINATE_SETS)
                .filter(mesh::hasTextureCoordinates)
                .toArray();
        int channels = mesh.hasColors() ? 4 : 0;
        addAll(mesh.vertexCount(), mesh.triangleCount(), normalAxes, channels, sets.length);
        addAll(sets);
        for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
            for (int axis = 0; axis < 3; axis++) {
                add(mesh.position(vertex, axis));
            }
            for (int axis = 0; axis < normalAxes; axis++) {
                add(mesh.normal(vertex, axis));
            }
            for (int set : sets) {
                add(mesh.textureCoordinate(set, vertex, 0));
                add(mesh.textureCoordinate(set, vertex, 1));
            }
            for (int channel = 0; channel < channels; channel++) {
                add(mesh.color(vertex, channel));
            }
        }
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle++) {
            for (int corner = 0; corner < 3; corner++) {
                add(mesh.vertex(triangle, corner));
            }
            add(mesh.materialSlot(triangle));
        }
    }

    private void add(Material material) {
        add(material.baseColor().red());
        add(material.baseColor().green());
        add(material.baseColor().blue());
        add(material.alphaMode().name().hashCode());
        add(material.alpha());
        add(material.alphaCutoff());
        Texture texture = material.baseColorTexture();
        if (texture == null) {
            add(0);
            return;
        }
        Bitmap bitmap = texture.bitmap();
        addAll(
                bitmap.width(),
                bitmap.height(),
                texture.wrapU().name().hashCode(),
                texture.wrapV().name().hashCode());
        addAll(texture.smooth() ? 1 : 0, texture.coordinateSet());
        Texture.Transform map = texture.transform();
        for (float term :
                new float[] {map.uFromU(), map.uFromV(), map.uOffset(), map.vFromU(), map.vFromV(), map.vOffset()}) {
            // Adding zero makes -0 and 0 one key.
            add(term + 0f);
        }
        Optional<TiledLevel> tiled = BitmapInternals.get().tilesOf(bitmap);
        tiled.ifPresent(level -> level.source.digest().chars().forEach(this::add));
        for (int word = 0; tiled.isEmpty() && word < bitmap.wordCount(); word++) {
            add(bitmap.word(word));
        }
    }

    private void addAll(int... values) {
        for (int value : values) {
            add(value);
        }
    }

    private void add(float value) {
        add(Float.floatToRawIntBits(value));
    }

    private void add(int value) {
        if (!pending.hasRemaining()) {
            digest.update(pending.flip());
            pending.clear();
        }
        pending.putInt(value);
    }
}
