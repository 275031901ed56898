import { work } from "./design.js";

work();
