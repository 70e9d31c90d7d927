package org.perm2vec.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTitleAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.block.BlockBorder;
import org.jfree.chart.block.ColumnArrangement;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.RectangleAnchor;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.VerticalAlignment;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.jfree.svg.MeetOrSlice;
import org.jfree.svg.PreserveAspectRatio;
import org.jfree.svg.SVGGraphics2D;
import org.jfree.svg.SVGUnits;
import org.jfree.svg.ViewBox;
import org.perm2vec.internal.base.BadInputException;

/** A figure as JFreeChart draws it. Its unit is the point. */
record Chart(Arrangement arranged) {
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont(Arrangement.TEXT_SIZE);
    private static final double DOTS_PER_INCH = 300;
    private static final BasicStroke THIN = new BasicStroke(0.5f);

    // The grid is drawn over the ticks, so it is translucent.
    private static final Color GRID = new Color(0, 0, 0, 50);
    private static final Color MINOR_GRID = new Color(0, 0, 0, 18);

    static void requireFont() {
        try {
            TEXT.getStringBounds("0", new FontRenderContext(null, true, true));
        } catch (RuntimeException | LinkageError | InternalError e) {
            throw new BadInputException(
                    "plots need a font, and Java finds none; install fontconfig and a font such as DejaVu", e);
        }
    }

    String svg() {
        SVGGraphics2D canvas = new SVGGraphics2D(arranged.width(), arranged.height(), SVGUnits.PT);
        canvas.setDefsKeyPrefix("p");
        draw(canvas);
        ViewBox box = new ViewBox(0, 0, arranged.width(), arranged.height());
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                + canvas.getSVGElement(null, true, box, PreserveAspectRatio.XMID_YMID, MeetOrSlice.MEET) + "\n";
    }

    /** The file states its resolution, so a document shows it at its size. */
    byte[] png() throws IOException {
        double zoom = DOTS_PER_INCH / 72;
        BufferedImage image = new BufferedImage(
                (int) (zoom * arranged.width()), (int) (zoom * arranged.height()), BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.scale(zoom, zoom);
        draw(canvas);
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
        IIOMetadataNode resolution = new IIOMetadataNode("pHYs");
        for (String axis : List.of("pixelsPerUnitXAxis", "pixelsPerUnitYAxis")) {
            resolution.setAttribute(axis, Long.toString(Math.round(DOTS_PER_INCH / 0.0254)));
        }
        resolution.setAttribute("unitSpecifier", "meter");
        IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
        root.appendChild(resolution);
        metadata.mergeTree(root.getNodeName(), root);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        // A cache file would need a shutdown hook, and after Ctrl-C it is too late to add one.
        try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
            writer.setOutput(stream);
            writer.write(new IIOImage(image, null, metadata));
        }
        return bytes.toByteArray();
    }

    private void draw(Graphics2D canvas) {
        Figure figure = arranged.figure();
        XYPlot plot = new XYPlot(data(), axis(figure.x(), arranged.x()), axis(figure.y(), arranged.y()), renderer());
        plot.setInsets(new RectangleInsets(figure.title().isEmpty() ? 8 : 3, 0, 0, 8));
        plot.setOutlinePaint(Color.BLACK);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(THIN);
        plot.setRangeGridlineStroke(THIN);
        plot.setRangeMinorGridlinesVisible(arranged.y().step() == 1);
        plot.setRangeMinorGridlinePaint(MINOR_GRID);
        plot.setRangeMinorGridlineStroke(new BasicStroke(0.3f));
        if (!figure.series().isEmpty()) {
            plot.addAnnotation(legend(plot));
        }
        JFreeChart chart = new JFreeChart(figure.title().isEmpty() ? null : figure.title(), TEXT, plot, false);
        chart.setBackgroundPaint(Color.WHITE);
        chart.getRenderingHints().put(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        chart.draw(canvas, new Rectangle2D.Double(0, 0, arranged.width(), arranged.height()));
    }

    private YIntervalSeriesCollection data() {
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        for (Figure.Series one : arranged.figure().series()) {
            YIntervalSeries points =
                    new YIntervalSeries(String.join("\n", arranged.legend().get(data.getSeriesCount())));
            one.marks().forEach(mark -> points.add(mark.x(), mark.y(), mark.low(), mark.high()));
            data.addSeries(points);
        }
        return data;
    }

    private XYErrorRenderer renderer() {
        XYErrorRenderer renderer = new XYErrorRenderer();
        renderer.setCapLength(0);
        renderer.setErrorStroke(new BasicStroke(0.6f));
        renderer.setDrawXError(false);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setUseFillPaint(true);
        renderer.setLegendLine(new Line2D.Double(-10, 0, 10, 0));
        List<Style> styles = Style.of(arranged.figure().series(), 0);
        for (int i = 0; i < styles.size(); i++) {
            Style style = styles.get(i);
            float[] dashes = style.dashes().lengths;
            renderer.setSeriesPaint(i, new Color(style.colour()));
            renderer.setSeriesFillPaint(i, style.hollow() ? Color.WHITE : new Color(style.colour()));
            renderer.setSeriesStroke(
                    i,
                    new BasicStroke(
                            0.9f,
                            BasicStroke.CAP_BUTT,
                            BasicStroke.JOIN_ROUND,
                            1,
                            dashes.length == 0 ? null : dashes,
                            0));
            renderer.setSeriesOutlineStroke(i, new BasicStroke(0.6f));
            renderer.setSeriesLinesVisible(i, style.dashes() != Style.Dashes.NONE);
            renderer.setSeriesShape(i, shape(style.marker()));
            renderer.setSeriesShapesVisible(i, style.marker() != Style.Symbol.NONE);
        }
        return renderer;
    }

    private XYTitleAnnotation legend(XYPlot plot) {
        ColumnArrangement column = new ColumnArrangement(HorizontalAlignment.LEFT, VerticalAlignment.TOP, 0, 0);
        LegendTitle legend = new LegendTitle(plot, column, column);
        legend.setItemFont(TEXT.deriveFont(Arrangement.LEGEND_SIZE));
        legend.setItemLabelPadding(new RectangleInsets(0.5, 1, 0.5, 3));
        legend.setLegendItemGraphicPadding(new RectangleInsets(0, 2, 0, 2));
        legend.setBackgroundPaint(Color.WHITE);
        legend.setFrame(new BlockBorder(0.4, 0.4, 0.4, 0.4, Color.GRAY));
        legend.setMargin(Arrangement.INSET, Arrangement.INSET, Arrangement.INSET, Arrangement.INSET);
        Figure.Corner corner = arranged.corner();
        RectangleAnchor anchor =
                RectangleAnchor.valueOf((corner.isLower() ? "BOTTOM" : "TOP") + (corner.isLeft() ? "_LEFT" : "_RIGHT"));
        return new XYTitleAnnotation(corner.isLeft() ? 0 : 1, corner.isLower() ? 0 : 1, legend, anchor);
    }

    private static ValueAxis axis(Figure.Axis axis, Scale scale) {
        String label = Figure.printable(axis.label());
        ValueAxis built;
        if (scale.logarithmic()) {
            built = new DecadeAxis(label, scale);
        } else {
            NumberAxis linear = new NumberAxis(label);
            linear.setRange(scale.low(), scale.high());
            linear.setTickUnit(new NumberTickUnit(
                    scale.step(), new DecimalFormat("0.######", DecimalFormatSymbols.getInstance(Locale.ROOT))));
            built = linear;
        }
        built.setLabelFont(TEXT);
        built.setLabelInsets(new RectangleInsets(1, 1, 1, 3));
        built.setTickLabelFont(TEXT);
        built.setTickLabelInsets(new RectangleInsets(2, 1, 1, 3));
        built.setAxisLineVisible(false);
        built.setTickMarkPaint(Color.BLACK);
        built.setTickMarkStroke(THIN);
        built.setTickMarkInsideLength(3);
        built.setTickMarkOutsideLength(0);
        built.setMinorTickMarkInsideLength(1.5f);
        built.setMinorTickMarkOutsideLength(0);
        return built;
    }

    private static Shape shape(Style.Symbol marker) {
        return switch (marker) {
            case CIRCLE, NONE -> new Ellipse2D.Float(-1.7f, -1.7f, 3.4f, 3.4f);
            case SQUARE -> polygon(4, 2.2, 0.125);
            case TRIANGLE -> polygon(3, 2.3, 0);
            case DIAMOND -> polygon(4, 2.2, 0);
            case DOWN_TRIANGLE -> polygon(3, 2.3, 0.5);
            case PENTAGON -> polygon(5, 2.1, 0);
        };
    }

    /** A regular polygon whose first corner lies this fraction of a full turn from the top. */
    private static Shape polygon(int corners, double radius, double turns) {
        Path2D path = new Path2D.Double();
        for (int corner = 0; corner < corners; corner++) {
            double angle = 2 * Math.PI * (turns + (double) corner / corners);
            if (corner == 0) {
                path.moveTo(radius * Math.sin(angle), -radius * Math.cos(angle));
            } else {
                path.lineTo(radius * Math.sin(angle), -radius * Math.cos(angle));
            }
        }
        path.closePath();
        return path;
    }
}
