// Draws each lesson's picture.

function drawLessons() {
  document.querySelectorAll("article").forEach((article, at) => {
    const picture = data.pictures[at];
    const holder = article.querySelector(".picture");
    const layout = layOut(picture, [{ changes: picture.frame, marks: picture.marks }], holder.clientWidth);
    const caption = article.querySelector("figcaption").textContent;
    drawPicture(holder, picture, layout, picture.frame, picture.marks, caption);
    trimLegend(article.querySelector(".legend"), holder);
  });
}

addEventListener("resize", drawLessons);
drawLessons();
