package org.niftrace.scenes.internal.paged;

import org.niftrace.core.internal.scene.PageTree;

/**
 * A page as it is stored.
 *
 * @param outline the vertex count and the box of each cluster
 * @param body the clusters' vertices and corners
 */
public record EncodedPage(PageTree.Page page, byte[] outline, byte[] body) {}
